# The design of Doostmoradi, Zadkarami and Roshani Sheykhabad, Table 1: mean, bias and spread of the estimates.
# The paper states no search box; this one is ours.
name: nmw-bias
model: nmw
truth:
  - { alpha: 0.4, beta: 1, gamma: 1, lambda: 0.5 }
  - { alpha: 0.5, beta: 0.5, gamma: 0.5, lambda: 1.5 }
  - { alpha: 0.2, beta: 2, gamma: 2, lambda: 2 }
bounds: { alpha: [0.001, 10], beta: [0.001, 10], gamma: [0.01, 10], lambda: [0.01, 10] }
sampleSizes: [100, 200, 500]
replicas: 1000
intervals: []
seed: 2014
