# The data are Weibull, and the fitted model's extra parameter lies on its bound.
name: truth-on-bound
model: geometric(weibull)
truth: { p: 0, shape: 2, scale: 1 }
bounds: { p: [0, 0.99] }
targets: [b10]
sampleSizes: [50]
replicas: 2000
intervals: [wald, log-wald, profile, calibrated-profile, percentile, basic, bca, studentized, double-percentile, double-basic, calibrated-percentile]
bootstrap: { outer: 199, inner: 100 }
