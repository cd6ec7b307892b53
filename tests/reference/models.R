# Rscript models.R > models.json
ctl <- list(reltol=1e-14, maxit=2000)
y <- log(as.numeric(AirPassengers)); lake <- as.numeric(LakeHuron); t <- 0:97
m <- 0:143
fits <- list(
  airline = arima(y, c(0, 1, 1), list(order = c(0, 1, 1), period = 12), method = "CSS", optim.control = ctl),
  arma = arima(lake, c(1, 0, 1), method = "CSS", optim.control = ctl),
  ar_trend = arima(lake, c(2, 0, 0), xreg = cbind(trend = t), method = "CSS", optim.control = ctl),
  seasonal_ar = arima(diff(y), c(1, 0, 0), list(order = c(1, 0, 0), period = 12), method = "CSS", optim.control = ctl),
  calendar = lm(y ~ m + I(m^2) + factor(m %% 12)),
  waves = lm(lake ~ cos(2 * pi * t / 30.5) + sin(2 * pi * t / 30.5) + I(t >= 14) + sqrt(t))
)
numbers <- function(x) paste0("[", paste(format(as.numeric(x), digits = 10, trim = TRUE), collapse = ", "), "]")
entry <- function(name) sprintf('"%s": {"coefficients": %s,\n"residuals": %s}', name, numbers(coef(fits[[name]])), numbers(residuals(fits[[name]])))
cat("{", sprintf('"passengers": %s,\n"lake": %s,\n', numbers(AirPassengers), numbers(lake)), paste(sapply(names(fits), entry), collapse = ",\n"), "}\n", sep = "")
