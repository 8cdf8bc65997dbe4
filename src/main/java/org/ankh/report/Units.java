package org.ankh.report;

/** The unit of energy in results. Lengths stay in Å and charges in e. */
public enum Units {
    KCAL_PER_MOL("kcal/mol", 1),
    KJ_PER_MOL("kJ/mol", 4.184),
    /** 4184 J over Avogadro's number and the elementary charge, both exact in the SI. */
    ELECTRONVOLT("eV", 4184 / (6.02214076e23 * 1.602176634e-19));

    private final String symbol;
    private final double perKcal;

    Units(String symbol, double perKcal) {
        this.symbol = symbol;
        this.perKcal = perKcal;
    }

    /** One kcal/mol in this unit. */
    public double perKcal() {
        return perKcal;
    }

    @Override
    public String toString() {
        return symbol;
    }
}
