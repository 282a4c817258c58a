# The 45 designs of Sharma et al. 2025, PNNL-38288, chapter 2: nine cases of five farms. The facts are
# from the results that the authors print in pnnl/pyMOODS (MIT). A size is a percentage of the farm's
# rating, and a revenue, in k$ a day, is the sum of their four. A list follows the order of the farms.
ratings_mw: {COTWDPGE: 1810, WCASCADE: 1500, JohnDay: 2350, Tesla: 2640, Mossland: 1800}
cases:
  Base:
    battery_percent: 2
    cable_percent: [143.646, 173.333, 110.638, 196.970, 144.444]
    revenue: [1073.07, 905.06, 1352.69, 1476.52, 950.82]
  No ESS:
    battery_percent: 0
    cable_percent: 110
    revenue: [1089.87, 919.27, 1373.05, 1498.40, 964.86]
  No Reserve:
    battery_percent: 0
    cable_percent: 110
    revenue: [1110.54, 936.63, 1398.59, 1526.02, 982.86]
  CCD18-3:
    battery_percent: 3
    cable_percent: 110
    revenue: [1108.13, 934.44, 1396.39, 1523.84, 981.76]
  CCD18-5:
    battery_percent: 3
    cable_percent: 110
    revenue: [1108.15, 934.44, 1396.40, 1523.85, 981.76]
  CCD18-8:
    battery_percent: [2.902, 2.672, 2.604, 2.496, 2.219]
    cable_percent: 110
    revenue: [1107.72, 933.22, 1394.08, 1520.63, 978.44]
  CCD22-3:
    battery_percent: 5
    cable_percent: 110
    revenue: [2550.91, 2122.14, 3033.23, 3387.87, 2120.16]
  CCD22-5:
    battery_percent: 5
    cable_percent: 110
    revenue: [2550.95, 2122.15, 3033.25, 3387.88, 2120.13]
  CCD22-8:
    battery_percent: 3
    cable_percent: 110
    revenue: [2542.76, 2115.07, 3022.86, 3375.66, 2112.17]
