description: A Zeno walkway's export by sample, from PKMAS; when each foot is on the walkway
time: {pattern: 'Time ?\(sec\.?\)', unit: s}
requires: [{pattern: '(Left|Right|Both) F(oo|ee)t Pressure|U?COP (Left|Right|Both) X|Sync\. In'}]
sides: {left: Left, right: Right}
both_legs:
  contact: "{side} Foot Contact"
