# A reaction that must be neither hot and long, nor cool and short.
subject to
  150 <= temperature <= 210
  10 <= minutes <= 40
  1 <= catalyst <= 3
  burns:  temperature + 2 minutes <= 260
  stalls: temperature + 2 minutes >= 185
