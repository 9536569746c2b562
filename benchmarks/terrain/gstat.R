# Ordinary kriging as a gstat user would do it: the best-fitting variogram and 32 neighbours.
# Arguments: the variogram models to choose from, such as "Exp,Sph", then pairs of files. The first
# of a pair holds x, y, z and the second x, y, as rows of doubles. Beside the second it writes the
# means, the variances and the seconds taken.
suppressMessages({library(sp); library(gstat)})

read_rows <- function(path, names) {
  values <- readBin(path, "double", file.size(path) / 8)
  frame <- setNames(as.data.frame(matrix(values, ncol = length(names), byrow = TRUE)), names)
  coordinates(frame) <- ~ x + y
  frame
}

fit_model <- function(points, kinds) {
  set.seed(1)
  sample <- points[sample(length(points), min(length(points), 20000)), ]
  sides <- diff(t(bbox(points)))
  # The lags that 32 neighbours span matter most; gstat's default third of the site fits them badly.
  cutoff <- min(10 * sqrt(prod(sides) / length(points)), sqrt(sum(sides^2)) / 3)
  empirical <- variogram(z ~ 1, sample, cutoff = cutoff)
  fits <- lapply(kinds, function(kind) tryCatch({
    fitted <- suppressWarnings(fit.variogram(empirical, vgm(NA, kind, NA, NA, kappa = 1.5)))
    if (all(fitted$psill >= 0) && fitted$range[2] > 0) fitted
  }, error = function(problem) NULL))
  fits <- Filter(Negate(is.null), fits)
  fits[[which.min(sapply(fits, attr, "SSErr"))]]
}

arguments <- commandArgs(trailingOnly = TRUE)
kinds <- strsplit(arguments[1], ",")[[1]]
files <- matrix(arguments[-1], nrow = 2)
for (job in seq_len(ncol(files))) {
  points <- read_rows(files[1, job], c("x", "y", "z"))
  points <- points[!duplicated(complex(real = points$x, imaginary = points$y)), ]
  places <- read_rows(files[2, job], c("x", "y"))
  result <- tryCatch({
    seconds <- system.time(
      kriged <- krige(z ~ 1, points, places, fit_model(points, kinds), nmax = 32, debug.level = 0)
    )[["elapsed"]]
    c(kriged$var1.pred, kriged$var1.var, seconds)
  }, error = function(problem) rep(NaN, 2 * length(places) + 1))
  writeBin(result, paste0(files[2, job], ".out"))
}
