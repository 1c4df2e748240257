name: power-lindley
parameters: { alpha: positive, beta: positive }
pdf: alpha * beta^2 / (beta + 1) * (1 + x^alpha) * x^(alpha - 1) * exp(-beta * x^alpha)
source: Ghitany, Al-Mutairi, Balakrishnan and Al-Enezi (2013)
