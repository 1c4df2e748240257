name: weibull3-end
model: weibull3
truth: { threshold: 10, shape: 1.5, scale: 5 }
sampleSizes: 50
replicas: 500
intervals: [wald, profile, calibrated-profile, percentile, basic]
bootstrap: { outer: 39, resample: parametric }
widthReplicas: 0
