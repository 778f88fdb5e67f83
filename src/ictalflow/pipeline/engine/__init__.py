"""Everything that reaches into Snakemake. Rules stay ordinary, and get all of this by `attach`."""
