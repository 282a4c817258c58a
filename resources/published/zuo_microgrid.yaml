# Zuo et al., Dynamic Simulation of Off-Grid Energy Island with Wind-PV-Storage Hydrogen Production.
# The tracked power coefficient, the bus voltage and the electrolyser's power are set points.
- {quantity: Peak of the power coefficient (Table 2), result: turbine.best_cp, unit: "1", published: 0.451, tolerance: 0.001, basis: arithmetic, rests_on: parameters, note: "The figure follows from Table 2, with its seventh coefficient as +18."}
- {quantity: Power coefficient while tracking (figure 10), result: turbine.tracked_cp, unit: "1", published: 0.451, tolerance: 0.005, basis: at bound, rests_on: parameters}
- quantity: PV power at 1000 W/m2 (figure 12)
  result: pv.first_w
  unit: W
  published: 102169
  tolerance: 1000
  basis: computed
  rests_on: parameters
  cause: Table 3's 470 panels of 213.15 W give 100,180 W, which is what our tracker finds. The paper's figure is 2 % above its own panels' rating.
- quantity: PV power at 1200 W/m2 (figure 12)
  result: pv.last_w
  unit: W
  published: 121362
  tolerance: 1200
  basis: computed
  rests_on: parameters
  cause: The same 2 % as at 1,000 W/m2.
- {quantity: Current density of one cell at 2 V, result: cell.current_a_m2, unit: A/m2, published: 1470, tolerance: 5, basis: calibrated, rests_on: parameters, note: "Calibrated: the cell's kinetics are fitted to this point and to 2.087 V at 1,916 A/m2."}
- {quantity: Hydrogen from one cell (figure 13), result: cell.hydrogen_nm3_h, unit: Nm3/h, published: 0.1678, tolerance: 0.0005, basis: calibrated, rests_on: parameters, note: "Calibrated: the area of 0.273 m2 follows from this figure by Faraday's law."}
- {quantity: Oxygen from one cell (figure 13), result: cell.oxygen_nm3_h, unit: Nm3/h, published: 0.0838, tolerance: 0.0003, basis: calibrated, rests_on: parameters, note: "Calibrated, as the hydrogen is."}
- {quantity: Mean bus voltage with the battery (figure 17), result: with_battery.bus_mean_v, unit: V, published: 800, tolerance: 1, basis: at bound, rests_on: parameters}
- {quantity: Electrolyser power with the battery (figure 18), result: with_battery.electrolyser_mean_kw, unit: kW, published: 100, tolerance: 0.5, basis: at bound, rests_on: parameters}
- {quantity: Hydrogen from the plant (figure 20), result: with_battery.hydrogen_nm3_h, unit: Nm3/h, published: 20, tolerance: 0.2, basis: calibrated, rests_on: parameters, note: "Calibrated: the cell is fitted to this operating point, and its area of 0.25 m2 follows from it."}
- {quantity: Oxygen from the plant (figure 20), result: with_battery.oxygen_nm3_h, unit: Nm3/h, published: 10, tolerance: 0.1, basis: calibrated, rests_on: parameters, note: "Calibrated, as the hydrogen is."}
- {quantity: Electrolyser overloaded without a battery (figure 15), result: without_battery.overloaded, unit: 1 for yes, published: 1, tolerance: 0, basis: calibrated, rests_on: parameters, note: "The sizes of the turbine and the array are not printed, and ours are assumed."}
