# A flexible model in small samples, where most estimates lie on the search box.
name: nhg-boundary
model: nhg
truth: { alpha: 1.5, lambda: 1.3, p: 0.5 }
bounds: { alpha: [0.01, 50], lambda: [0.001, 50], p: [-50, 0.999] }
targets: [median]
sampleSizes: [20, 100]
replicas: 2000
intervals: [wald, log-wald, profile, calibrated-profile, percentile, basic, bca, studentized, double-percentile, double-basic, calibrated-percentile]
bootstrap: { outer: 199, inner: 100 }
