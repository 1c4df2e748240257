# A small version of nhg-paper.yaml: the coverage of single and double bootstrap intervals, in seconds.
name: nhg-quick
model: nhg
truth: { alpha: 1.5, lambda: 1.3, p: 0.5 }
bounds: { alpha: [0.01, 50], lambda: [0.001, 50], p: [-50, 0.999] }
sampleSizes: [20, 100]
replicas: 200
intervals: [percentile, double-percentile]
bootstrap: { outer: 199, inner: 50 }
level: 0.95
seed: 2019
