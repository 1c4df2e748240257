# A small complete sample from a regular model.
name: weibull-complete
model: weibull
truth: { shape: 2, scale: 1 }
targets: [b10]
sampleSizes: [15]
replicas: 2000
intervals: [wald, log-wald, profile, calibrated-profile, percentile, basic, bca, studentized, double-percentile, double-basic, calibrated-percentile]
bootstrap: { outer: 199, inner: 100 }
