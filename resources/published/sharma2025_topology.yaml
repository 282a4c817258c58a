# Sharma et al. 2025, PNNL-38288, Table 5. Its revenue is the same for every grid, so its cases are
# set against ours without losses.
- {quantity: Grid cost of the published Radial, result: Radial.without_losses.given_grid_cost_busd, unit: B$, published: 6.369, tolerance: 0.001, rests_on: parameters}
- {quantity: Grid cost of the published Mesh5, result: Mesh5.without_losses.given_grid_cost_busd, unit: B$, published: 4.674, tolerance: 0.001, rests_on: parameters}
- {quantity: Grid cost of the published Mesh5L, result: Mesh5L.without_losses.given_grid_cost_busd, unit: B$, published: 5.342, tolerance: 0.001, rests_on: parameters}
- {quantity: Grid cost of the published Mesh3, result: Mesh3.without_losses.given_grid_cost_busd, unit: B$, published: 4.668, tolerance: 0.001, rests_on: parameters}
- {quantity: Grid cost of the published Mesh8, result: Mesh8.without_losses.given_grid_cost_busd, unit: B$, published: 4.668, tolerance: 0.001, rests_on: parameters}
- {quantity: Battery cost of the published Radial, result: Radial.without_losses.given_battery_cost_kusd, unit: k$, published: 52.064, tolerance: 0.025, rests_on: parameters}
- {quantity: Battery cost of the published Mesh5, result: Mesh5.without_losses.given_battery_cost_kusd, unit: k$, published: 19.584, tolerance: 0.025, rests_on: parameters}
- {quantity: Battery cost of the published Mesh5L, result: Mesh5L.without_losses.given_battery_cost_kusd, unit: k$, published: 27.981, tolerance: 0.025, rests_on: parameters}
- {quantity: Battery cost of the published Mesh3, result: Mesh3.without_losses.given_battery_cost_kusd, unit: k$, published: 1778.128, tolerance: 0.025, rests_on: parameters}
- {quantity: Battery cost of the published Mesh8, result: Mesh8.without_losses.given_battery_cost_kusd, unit: k$, published: 18.425, tolerance: 0.025, rests_on: parameters}
