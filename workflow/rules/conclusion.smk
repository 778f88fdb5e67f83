# The last step of every analysis. Each inherits this rule as `<analysis>_conclusion`.


rule conclusion:
    output:
        directory(PLAN.path("work/parts/none")),
        touch(PLAN.stamp("none")),
    log:
        PLAN.log("conclusion"),
    conda:
        PLAN.environment
    script:
        "../../scripts/conclusion.py"
