let:
  n: len(px)
  gap(i, j): sqrt((px[i] - px[j]) ** 2 + (py[i] - py[j]) ** 2)
variables: { x: { shape: [n], domain: binary } }
maximize: sum(x)
constraints:
  apart: { for: "i, j in combinations(range(n), 2) if gap(i, j) < 0.2", require: "x[i] + x[j] <= 1" }
