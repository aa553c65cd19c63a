description: Tekscan F-Scan, XSENSOR and Novel pedar insoles, whose files say which foot is which
formats: [tekscan, xsensor, pedar]
optional: true
both_legs:
  heel: {any: ["{side}_rows", "{side}_cells"]}
  forefoot: {any: ["{side}_rows", "{side}_cells"]}
  contact: {any: ["{side}_rows", "{side}_cells"]}
