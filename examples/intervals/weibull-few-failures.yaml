# A small life test that stops when four or five of its 15 units have failed.
name: weibull-few-failures
model: weibull
truth: { shape: 2, scale: 1 }
censoring: { scheme: type1, share: 0.7 }
targets: [b10]
sampleSizes: [15]
replicas: 4000
intervals: [wald, log-wald, profile, calibrated-profile, percentile, basic, bca, studentized, double-percentile, double-basic, calibrated-percentile]
bootstrap: { outer: 199, inner: 100 }
