# Giorcelli, De Clerck and Pasta 2026, Applied Ocean Research 170, 105015: La Gomera.
- {quantity: Plant fuel in 2022 (Table 3), result: reference.fuel_gwh, unit: GWh, published: 186.5, tolerance: 0.5, basis: calibrated, rests_on: parameters,
   note: "Calibrated: the plant's efficiency of 0.37 was derived from this figure."}
- {quantity: CO2 in 2022 (Table 3), result: reference.co2_kt, unit: kt, published: 92.9, tolerance: 4.6, basis: calibrated, rests_on: parameters,
   note: "With the IPCC's emission factors, as the paper gives none, and the calibrated plant efficiency."}
- {quantity: Plant fuel in 2023-24 (Table 4), result: today.fuel_gwh, unit: GWh, published: 177.4, tolerance: 8.9, basis: computed, rests_on: private series,
   note: "With 2.23 MW of wind, the calibrated plant efficiency, and the demand of 2022, as the paper gives no other. The grid operator's figure is 173.1 GWh."}
- {quantity: CO2 in 2023-24 (Table 4), result: today.co2_kt, unit: kt, published: 88.86, tolerance: 4.4, basis: repeat, rests_on: private series,
   note: "Printed as 888.6 kt, which is ten times what the fuels can give. With the IPCC's emission factors."}
- {quantity: CO2 of the nominal design (Table 6), result: paper nominal.worst_co2_kt, unit: kt, published: 25.27, tolerance: 1.26, basis: computed, rests_on: private series,
   note: The paper's design in our worst year.}
- {quantity: Mismatch of the nominal design (Table 6), result: paper nominal.worst_mismatch_mw, unit: MW, published: 15.86, tolerance: 0.79, basis: computed, rests_on: private series,
   note: The paper's design in our worst year.}
- {quantity: Battery use of the nominal design (Table 6), result: paper nominal.worst_battery_use_percent, unit: "%", published: 1.28, tolerance: 0.06, basis: computed, rests_on: private series,
   note: The paper's design in our worst year.}
- {quantity: CO2 of the robust design (Table 6), result: paper robust.worst_co2_kt, unit: kt, published: 23.93, tolerance: 1.2, basis: computed, rests_on: private series,
   note: The paper's design in our worst year.}
- {quantity: Mismatch of the robust design (Table 6), result: paper robust.worst_mismatch_mw, unit: MW, published: 14.44, tolerance: 0.72, basis: computed, rests_on: private series,
   note: The paper's design in our worst year.}
- {quantity: Battery use of the robust design (Table 6), result: paper robust.worst_battery_use_percent, unit: "%", published: 1.23, tolerance: 0.06, basis: computed, rests_on: private series,
   note: The paper's design in our worst year.}
