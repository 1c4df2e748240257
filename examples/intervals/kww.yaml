# Four parameters, of which the data determine only some combinations.
name: kww
model: kww
truth: { a: 2, b: 0.5, shape: 1.5, scale: 1 }
bounds: { a: [0.05, 20], b: [0.05, 20], shape: [0.1, 10], scale: [0.05, 20] }
targets: [b10]
sampleSizes: [50]
replicas: 1000
widthReplicas: 100
intervals: [wald, log-wald, profile, calibrated-profile, percentile, basic, bca, studentized, double-percentile, double-basic, calibrated-percentile]
bootstrap: { outer: 199, inner: 50 }
