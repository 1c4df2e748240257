# Five parameters, at the truth and in the box of elg-paper.yaml.
name: elg-weibull
model: elg(weibull)
truth: { a: 0.5, b: 1.5, c: 1.5, shape: 1.5, scale: 0.6666666666666666 }
bounds: { a: [0.001, 0.999], b: [0.01, 25], c: [0.01, 25], shape: [0.01, 25], scale: [0.04, 25] }
targets: [b10]
sampleSizes: [60]
replicas: 1000
widthReplicas: 100
intervals: [wald, log-wald, profile, calibrated-profile, percentile, basic, bca, studentized, double-percentile, double-basic, calibrated-percentile]
bootstrap: { outer: 199, inner: 50 }
