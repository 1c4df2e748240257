name: burr
parameters: { c: positive, k: positive, scale: positive }
cdf: 1 - (1 + (x / scale)^c)^-k
