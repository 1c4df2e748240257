# The study of Hakamipour, Rezaei and Nadarajah, Figures 5 and 6, with the gamma baseline:
# relative bias and coefficient of variation. The paper states no search box; this one is ours.
name: compound-gamma
model: pp-geometric(gamma)
truth: { p: 0.5, alpha: 1, shape: 2, scale: 1 }
bounds: { p: [0.001, 0.999], alpha: [0.01, 50], shape: [0.01, 50], scale: [0.01, 50] }
sampleSizes: { from: 10, to: 100 }
replicas: 10000
intervals: []
seed: 2015
