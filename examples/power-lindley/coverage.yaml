name: power-lindley-coverage
define: ../models/power-lindley.yaml
model: power-lindley
truth: { alpha: 2, beta: 0.5 }
censoring: { scheme: type1, share: 0.2 }
sampleSizes: [20, 50, 100]
replicas: 1000
targets: [b10]
intervals: [wald, log-wald, percentile]
bootstrap: { outer: 199 }
