description: Tekscan F-Scan and other insoles with one file a foot, such as P01L.asf and P01R.asf
formats: [tekscan, xsensor, pedar]
files:
  # A capital L or R that ends no word in capitals, or a word of its own. Tekscan adds _M to a CSV.
  regex: '[^/]*?(?:(?<!(?-i:[A-Z]))(?=(?-i:[LR]))|(?<![a-z]))(?P<side>left|right|l|r)\d*(?:(?:_M)?\.asf|_M\.csv)'
  required: false
shared_clock: true  # one unit records both insoles
side: left
one_leg:
  heel: {any: [rows, cells]}
  forefoot: {any: [rows, cells]}
  contact: {any: [rows, cells]}
