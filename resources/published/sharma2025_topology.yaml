# Sharma et al. 2025, PNNL-38288, Table 5. Its revenue is the same for every grid, so its cases are
# set against ours without losses. Its batteries are rounded to 0.01 kW, which is 0.009 k$ each.
# A published grid's cost is its sizes times the printed prices. Each radial cable carries its farm's
# whole rating, and our Mesh3 and Mesh8 have the cables of our Mesh5.
- {quantity: Grid cost of the published Radial, result: Radial.without_losses.given_grid_cost_busd, unit: B$, published: 6.369, tolerance: 0.001, basis: arithmetic, rests_on: parameters}
- {quantity: Grid cost of the published Mesh5, result: Mesh5.without_losses.given_grid_cost_busd, unit: B$, published: 4.674, tolerance: 0.001, basis: arithmetic, rests_on: parameters}
- {quantity: Grid cost of the published Mesh5L, result: Mesh5L.without_losses.given_grid_cost_busd, unit: B$, published: 5.342, tolerance: 0.001, basis: arithmetic, rests_on: parameters}
- {quantity: Grid cost of the published Mesh3, result: Mesh3.without_losses.given_grid_cost_busd, unit: B$, published: 4.668, tolerance: 0.001, basis: arithmetic, rests_on: parameters}
- {quantity: Grid cost of the published Mesh8, result: Mesh8.without_losses.given_grid_cost_busd, unit: B$, published: 4.668, tolerance: 0.001, basis: arithmetic, rests_on: parameters}
- {quantity: Battery cost of the published Radial, result: Radial.without_losses.given_battery_cost_kusd, unit: k$, published: 52.064, tolerance: 0.025, basis: arithmetic, rests_on: parameters}
- {quantity: Battery cost of the published Mesh5, result: Mesh5.without_losses.given_battery_cost_kusd, unit: k$, published: 19.584, tolerance: 0.025, basis: arithmetic, rests_on: parameters}
- {quantity: Battery cost of the published Mesh5L, result: Mesh5L.without_losses.given_battery_cost_kusd, unit: k$, published: 27.981, tolerance: 0.025, basis: arithmetic, rests_on: parameters}
- {quantity: Battery cost of the published Mesh3, result: Mesh3.without_losses.given_battery_cost_kusd, unit: k$, published: 1778.128, tolerance: 0.025, basis: arithmetic, rests_on: parameters}
- {quantity: Battery cost of the published Mesh8, result: Mesh8.without_losses.given_battery_cost_kusd, unit: k$, published: 18.425, tolerance: 0.025, basis: arithmetic, rests_on: parameters}
- {quantity: Grid cost of our Radial, result: Radial.without_losses.grid_cost_busd, unit: B$, published: 6.369, tolerance: 0.001, basis: at bound, rests_on: public series}
- quantity: Grid cost of our Mesh5
  result: Mesh5.without_losses.grid_cost_busd
  unit: B$
  published: 4.674
  tolerance: 0.001
  basis: computed
  rests_on: public series
  cause: &dearer >-
    With one real-time price everywhere and eq. 83, the report lets power that lands in the north earn
    California's price, and so takes the shortest cables. Where it earns its own, a longer cable to
    California pays: comparison.csv has the published design on the same tree.
- {quantity: Grid cost of our Mesh5L, result: Mesh5L.without_losses.grid_cost_busd, unit: B$, published: 5.342, tolerance: 0.001, basis: computed, rests_on: public series, cause: *dearer}
- {quantity: Grid cost of our Mesh3, result: Mesh3.without_losses.grid_cost_busd, unit: B$, published: 4.668, tolerance: 0.001, basis: repeat, rests_on: public series, cause: *dearer}
- {quantity: Grid cost of our Mesh8, result: Mesh8.without_losses.grid_cost_busd, unit: B$, published: 4.668, tolerance: 0.001, basis: repeat, rests_on: public series, cause: *dearer}
- {quantity: Grid cost of our Mesh5 under the report's trading rules, result: Mesh5 as printed.without_losses.grid_cost_busd, unit: B$, published: 4.668, tolerance: 0.001, basis: computed, rests_on: public series, note: "Set against the report's Mesh3, whose grid costs less than its Mesh5 and earns the same."}
- quantity: Revenue of Mesh5
  result: Mesh5.without_losses.revenue_busd
  unit: B$
  published: 59.13
  tolerance: 0.59
  basis: computed
  rests_on: public series
  cause: >-
    All the year's wind, sold at the best of the three day-ahead prices, is worth 48.7 B$, so the
    report's tree overstates its data. That tree is not public. Those of its chapter 2, from the same
    tool, have capacity factors up to 12 % and prices up to 6 % above the data's.
- quantity: Gain of Mesh5 over Radial
  result: Mesh5.without_losses.net_gain_busd
  unit: B$
  published: 1.695
  tolerance: 0.017
  basis: computed
  rests_on: public series
  cause: >-
    In the report every grid earns the same. Here the radial grid sells two farms' power at the lower
    northern prices, so the mesh gains revenue as well.
