# The study of Hakamipour, Rezaei and Nadarajah, Figures 5 and 6, with the exponentiated exponential baseline:
# relative bias and coefficient of variation. The paper states no search box; this one is ours.
# Only the product of alpha and power is identified, so alpha is fixed.
name: compound-ee
model: pp-geometric(ee)
truth: { p: 0.5, alpha: 1, power: 2, rate: 1 }
bounds: { p: [0.001, 0.999], power: [0.01, 50], rate: [0.01, 50] }
fix: { alpha: 1 }
sampleSizes: { from: 10, to: 100 }
replicas: 10000
intervals: []
seed: 2015
