<book>
  <chapter id="knots"><title>Knots</title></chapter>
  <chapter id="sails"><title>Sails</title></chapter>
</book>
