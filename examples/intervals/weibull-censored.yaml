# A life test that stops when about 12 of its 40 units have failed.
name: weibull-censored
model: weibull
truth: { shape: 2, scale: 1 }
censoring: { scheme: type1, share: 0.7 }
targets: [b10]
sampleSizes: [40]
replicas: 2000
intervals: [wald, log-wald, profile, calibrated-profile, percentile, basic, bca, studentized, double-percentile, double-basic, calibrated-percentile]
bootstrap: { outer: 199, inner: 100 }
