Maximize
 profit: 5 chairs + 8 tables + 3 stools
Subject To
 labour: chairs + tables + stools <= 6
 wood: 5 chairs + 9 tables + 4 stools <= 45
 paint: chairs + 2 tables <= 20
End
