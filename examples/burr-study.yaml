name: burr-coverage
define: models/burr.yaml
model: burr
truth: { c: 3, k: 0.5, scale: 1 }
bounds: { c: [0.1, 50], k: [0.01, 50], scale: [0.01, 100] }
sampleSizes: [200, 500]
replicas: 200
targets: [b10]
intervals: [wald, percentile]
bootstrap: { outer: 199 }
