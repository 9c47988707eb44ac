"""Entries of the section References. They are bullets, since footnotes would clash on one page."""

ENTRIES = {
    "davies_harte": """
- Davies, R. B. and Harte, D. S. (1987). Tests for Hurst effect. Biometrika 74, 95-101.
""",
    "goncalves_robinson": """
- Gonçalves da Silva, A. and Robinson, P. M. (2007). Fractional cointegration in stochastic
  volatility models. Discussion paper EM/2007/519, London School of Economics.
""",
    "hosking": """
- Hosking, J. R. M. (1981). Fractional differencing. Biometrika 68, 165-176.
""",
    "mandelbrot_van_ness": """
- Mandelbrot, B. B. and Van Ness, J. W. (1968). Fractional Brownian motions, fractional noises and
  applications. SIAM Review 10, 422-437.
""",
    "nordman_lahiri": """
- Nordman, D. J. and Lahiri, S. N. (2006). A frequency domain empirical likelihood for short- and
  long-range dependence. Annals of Statistics 34.
""",
}
