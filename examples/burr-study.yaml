name: burr-coverage
define: models/burr.yaml
model: burr
truth: { c: 3, k: 0.5, scale: 1 }
sampleSizes: [200, 500]
replicas: 200
targets: [b10]
intervals: [wald, percentile]
bootstrap: { outer: 199 }
