name: pareto-end
model: pareto
truth: { shape: 2, minimum: 3 }
sampleSizes: 20
replicas: 2000
intervals: [wald, profile, calibrated-profile, percentile, basic]
bootstrap: { outer: 99, resample: parametric }
widthReplicas: 0
