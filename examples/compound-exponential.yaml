# The study of Hakamipour, Rezaei and Nadarajah, Figures 5 and 6, with the exponential baseline:
# relative bias and coefficient of variation. The paper states no search box; this one is ours.
name: compound-exponential
model: pp-geometric(exponential)
truth: { p: 0.5, alpha: 1, rate: 1 }
bounds: { p: [0.001, 0.999], alpha: [0.01, 50], rate: [0.01, 50] }
sampleSizes: { from: 10, to: 100 }
replicas: 10000
intervals: []
seed: 2015
