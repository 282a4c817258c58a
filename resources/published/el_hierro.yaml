# El Hierro's operation as Red Eléctrica measured it. Each row is an error, so the reference is 0.
- {quantity: Diesel output in the held-out months, result: held_out.thermal_error_percent, unit: "% from measured", published: 0, tolerance: 5, basis: computed, rests_on: public series,
   note: Calibrated on the same year's other six months.}
- {quantity: Hours without diesel in the held-out months, result: held_out.off_error_percent, unit: "% from measured", published: 0, tolerance: 35, basis: computed, rests_on: public series,
   note: Calibrated on the same year's other six months.}
