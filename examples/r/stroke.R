# Prints stroke deaths by year and sex, on made-up inputs. From the project's root: Rscript examples/r/stroke.R
Sys.setenv(
  PKG_CPPFLAGS = paste("-DFMT_HEADER_ONLY", shQuote(paste0("-I", normalizePath("include"))), "-isystem /usr/include/eigen3"),
  PKG_CXXFLAGS = "-std=c++20"
)
Rcpp::sourceCpp("examples/r/stroke.cpp")

results <- simulate_stroke(simulants = 200000, years = 5, seed = 1)
print(xtabs(value ~ year + sex, subset(results, measure == "deaths" & cause == "ischemic_stroke")))
