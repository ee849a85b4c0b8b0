data {
  int<lower=2> n;
  vector[n] r;
}
parameters {
  real mu;
  real<lower=0> sigma2;
  real<lower=0> nu;
}
transformed parameters {
  real sigma = sqrt(sigma2);
}
model {
  mu ~ normal(0, 100);
  sigma2 ~ inv_gamma(0.01, 0.01);
  nu ~ exponential(1.0 / 30);
  r ~ student_t(nu, mu, sigma);
}
