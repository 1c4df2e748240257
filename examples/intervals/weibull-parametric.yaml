# weibull-complete.yaml, with resamples drawn from the fitted model.
name: weibull-parametric
model: weibull
truth: { shape: 2, scale: 1 }
targets: [b10]
sampleSizes: [15]
replicas: 2000
intervals: [wald, log-wald, profile, percentile, basic, bca, studentized, double-percentile, double-basic, calibrated-percentile]
bootstrap: { outer: 199, inner: 100, resample: parametric }
