"""The 26 composite regions of Hatlestad-Hall et al. 2021, Table 2."""

# AAL's left areas. Each right area has the next number.
_LEFT_AREAS = {
    "central": (1, 17, 57),
    "frontal_lateral": (3, 7, 11, 13),
    "frontal_medial": (19, 23, 69),
    "frontal_orbital": (5, 9, 15, 21, 25, 27),
    "temporal_lateral": (79, 81, 85, 89),
    "temporal_medial": (83, 87),
    "parietal_lateral": (59, 61, 63, 65),
    "precuneus": (67,),
    "occipital_lateral": (49, 51, 53),
    "occipital_medial": (43, 45, 47, 55),
    "cingulum": (31, 33, 35),
    "hippocampus": (37, 39),
    "insula": (29,),
}
AREAS = {
    f"{side}_{name}": tuple(area + offset for area in areas)
    for name, areas in _LEFT_AREAS.items()
    for offset, side in enumerate(("left", "right"))
}
REGIONS = tuple(AREAS)
