# The design of Marinho, Bourguignon, Silva and Cordeiro (2019), Table II: five billion fits.
# The paper states no search box. This one is ours, and at small n most estimates lie on it.
name: nhg-coverage
model: nhg
truth: { alpha: 1.5, lambda: 1.3, p: 0.5 }
bounds: { alpha: [0.01, 50], lambda: [0.001, 50], p: [-50, 0.999] }
sampleSizes: [20, 60, 100, 500]
replicas: 10000
intervals: [percentile, double-percentile]
bootstrap: { outer: 500, inner: 250, resample: cases, refit: seeded }
level: 0.95
seed: 2019
