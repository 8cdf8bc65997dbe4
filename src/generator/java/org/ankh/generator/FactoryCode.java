package org.ankh.generator;

import java.util.ArrayList;
import java.util.List;

/**
 * Writes the typed entry points through which the library makes its kernels. They call a static method of each kernel's
 * class, so the JVM loads only the classes that run, and none of the Vector API for the portable kernels.
 */
final class FactoryCode {
    private static final String HEAD = """
            // Generated from src/generator/kernels by org.ankh.generator.Generator. Do not edit.
            package org.ankh.kernel;

            """;

    private FactoryCode() {}

    /** The method of {@code PairKernels} that makes one kernel of the near field. */
    static String nearFieldMethod(Formula formula, boolean scalar) {
        String call = formula.name() + ".create(new double[] {" + JavaNames.arguments(formula.constants()) + "})";
        String choice = scalar
                ? "PortableDouble" + call
                : "vector ? (single ? VectorFloat# : VectorDouble#) : (single ? PortableFloat# : PortableDouble#)"
                        .replace("#", call);
        return "\n%sPairKernel %s(%s) {\n    return %s;\n}"
                .formatted(
                        scalar ? "static " : "",
                        JavaNames.camel(formula.name()),
                        JavaNames.parameters(formula.constants()),
                        choice);
    }

    static String nearFieldFactory(List<String> methods) {
        return HEAD + """
                /** Makes the kernels of the near field, in one precision. */
                final class PairKernels {
                    private final boolean vector;
                    private final boolean single;

                    PairKernels(boolean vector, boolean single) {
                        this.vector = vector && Vectors.available();
                        this.single = single;
                    }
                %s}
                """.formatted(LoopCode.indented(methods, 4));
    }

    /**
     * The public class of a term's formula.
     *
     * @param own the declarations of the term's own lines, without those that all terms share
     */
    static String termFormula(Formula own, boolean scalar) {
        List<String> indices = new ArrayList<>();
        for (List<String> names : List.of(own.columns(), own.lookups())) {
            for (String name : names) {
                indices.add("public static final int " + JavaNames.constant(name) + " = " + names.indexOf(name) + ";");
            }
        }
        String forms = scalar ? "PortableDouble#" : "!vector ? PortableDouble# : single ? VectorFloat# : VectorDouble#";
        return HEAD
                + """
                /** The formula {@code term %1$s}. Its int constants number a site's columns, and the values by type. */
                public final class %1$sFormula extends TermFormula {
                %2$s
                    public %1$sFormula(%3$s) {
                        super(%4$d, %5$d, %6$b, new double[] {%7$s});
                    }

                    @Override
                    TermKernel create(boolean vector, boolean single, boolean forces, double[] constants) {
                        return forces ? (%8$s) : (%9$s);
                    }
                }
                """.formatted(
                                own.name(),
                                LoopCode.indented(indices, 4),
                                JavaNames.parameters(own.constants()),
                                own.columns().size(),
                                own.lookups().size(),
                                !scalar,
                                JavaNames.arguments(own.constants()),
                                forms.replace("#", own.name() + "Forces.create(constants)"),
                                forms.replace("#", own.name() + "Energy.create(constants)"));
    }
}
