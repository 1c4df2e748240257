# The fitted model is wrong, but its estimate of the mean is still unbiased.
name: wrong-model
model: weibull
truth: { shape: 0.7, scale: 1 }
fit: exponential
targets: [mean]
sampleSizes: [50]
replicas: 2000
intervals: [wald, log-wald, profile, calibrated-profile, percentile, basic, bca, studentized, double-percentile, double-basic, calibrated-percentile]
bootstrap: { outer: 199, inner: 100 }
