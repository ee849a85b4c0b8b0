data {
  int<lower=2> n;
  vector[n] r;
}
transformed data {
  vector[n] y = (r - mean(r)) / sd(r);
  vector[n] squares = square(y);
}
parameters {
  real<lower=0> omega;
  real<lower=0, upper=1> kappa;
  real<lower=0, upper=1> phi;
  real<lower=2> nu;
}
transformed parameters {
  real alpha = kappa * phi;
  real beta = kappa - alpha;
}
model {
  vector[n] h;
  h[1] = 1;
  for (t in 2:n) {
    h[t] = fma(beta, h[t - 1], fma(alpha, squares[t - 1], omega));
  }
  omega ~ normal(0, 0.1);
  kappa ~ beta(20, 1.5);
  phi ~ beta(2, 2);
  nu ~ exponential(0.1);
  y ~ student_t(nu, 0, sqrt(h * ((nu - 2) / nu)));
}
