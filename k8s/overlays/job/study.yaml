name: weibull-coverage
model: weibull
truth: { shape: 1.5, scale: 2 }
sampleSizes: [10, 20, 50]
replicas: 1000
intervals: [wald, percentile]
bootstrap: { outer: 199 }
seed: 1
