package org.ankh.study;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.font.FontRenderContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import javax.imageio.ImageIO;
import org.ankh.model.ComputationException;
import org.ankh.report.OutputFile;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.CombinedDomainXYPlot;
import org.jfree.chart.plot.Plot;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.category.StackedBarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.category.DefaultCategoryDataset;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** A line plot or stacked bars, drawn as a PNG without a display, for studies, {@code --plot} and benchmarks. */
public record Chart(String title, Supplier<Plot> plot) {
    private static final int WIDTH = 800;
    private static final int HEIGHT = 520;
    private static final int[] COLOURS = {
        0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000, 0x999999, 0x882255, 0xf0e442, 0x332288
    };

    /** Markers on a line of more points would run together. */
    private static final int MOST_MARKERS = 60;

    /**
     * An axis and its scale.
     *
     * @param base of the logarithm, or 0 for a linear axis
     */
    public record Axis(String label, int base) {
        public static Axis linear(String label) {
            return new Axis(label, 0);
        }

        public static Axis log(String label) {
            return new Axis(label, 10);
        }

        private boolean shows(double value) {
            return Double.isFinite(value) && (base == 0 || value > 0);
        }
    }

    /**
     * Points joined in the order given. Those that an axis cannot show are left out.
     *
     * @param guide whether this is a dashed line without markers, such as an ideal speed-up
     */
    public record Line(String name, double[] x, double[] y, boolean guide) {
        public Line(String name, double[] x, double[] y) {
            this(name, x, y, false);
        }
    }

    /** Lines on common axes. Each needs a name of its own. */
    public static Chart lines(String title, Axis x, Axis y, List<Line> lines) {
        return new Chart(title, () -> linePlot(x, y, lines, 0));
    }

    /** Each line in a panel of its own, with its own scale, for quantities that vary little beside their size. */
    public static Chart panels(String title, Axis x, Axis y, List<Line> lines) {
        return new Chart(title, () -> {
            CombinedDomainXYPlot panels =
                    new CombinedDomainXYPlot(linePlot(x, y, lines, 0).getDomainAxis());
            for (int index = 0; index < lines.size(); index++) {
                XYPlot panel = linePlot(x, y, lines.subList(index, index + 1), index);
                ((NumberAxis) panel.getRangeAxis()).setAutoRangeIncludesZero(false);
                panels.add(panel);
            }
            return panels;
        });
    }

    /** {@code bars} maps each bar's name to the sizes of its parts. Bars and parts are drawn in the maps' order. */
    public static Chart stackedBars(String title, String x, String y, Map<String, Map<String, Double>> bars) {
        return new Chart(title, () -> barPlot(x, y, bars));
    }

    /** Writes the PNG file, which appears whole or not at all. */
    public void write(Path file) {
        OutputFile.save(file, png());
    }

    /**
     * Throws {@link ComputationException} if this JVM cannot draw text. A command calls it before it computes, so that
     * a long run does not fail at its end.
     */
    public static void requireFonts() {
        System.setProperty("java.awt.headless", "true");
        try {
            titleFont().getStringBounds("ANKH", new FontRenderContext(null, false, false));
        } catch (LinkageError | InternalError | RuntimeException problem) {
            Throwable cause = problem;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new ComputationException(
                    "cannot draw a plot, which needs a font, fontconfig and Java's AWT libraries: "
                            + cause.getMessage());
        }
    }

    /** The picture, encoded in memory. By default ImageIO would go through a temporary file, and so could fail. */
    public byte[] png() {
        requireFonts();
        JFreeChart chart = new JFreeChart(title, titleFont(), plot.get(), true);
        chart.setBackgroundPaint(Color.WHITE);
        ImageIO.setUseCache(false);
        try {
            return ChartUtils.encodeAsPNG(chart.createBufferedImage(WIDTH, HEIGHT));
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private static Font titleFont() {
        return new Font(Font.SANS_SERIF, Font.BOLD, 15);
    }

    private static XYPlot linePlot(Axis x, Axis y, List<Line> lines, int firstColour) {
        XYSeriesCollection data = new XYSeriesCollection();
        XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer();
        renderer.setDrawSeriesLineAsPath(true);
        for (Line line : lines) {
            XYSeries series = new XYSeries(line.name(), false);
            for (int i = 0; i < line.x().length; i++) {
                if (x.shows(line.x()[i]) && y.shows(line.y()[i])) {
                    series.add(line.x()[i], line.y()[i]);
                }
            }
            int index = data.getSeriesCount();
            float[] dashes = line.guide() ? new float[] {6, 6} : null;
            data.addSeries(series);
            renderer.setSeriesPaint(index, colour(firstColour + index));
            renderer.setSeriesShapesVisible(index, !line.guide() && line.x().length <= MOST_MARKERS);
            renderer.setSeriesStroke(
                    index, new BasicStroke(1.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
        }
        NumberAxis linear = linearAxis(x.label());
        linear.setAutoRangeIncludesZero(false);
        if (lines.stream().flatMapToDouble(line -> Arrays.stream(line.x())).allMatch(v -> v == Math.rint(v))) {
            linear.setStandardTickUnits(NumberAxis.createIntegerTickUnits(Locale.ROOT));
        }
        XYPlot plot = new XYPlot(
                data,
                x.base() == 0 ? linear : logAxis(x),
                y.base() == 0 ? linearAxis(y.label()) : logAxis(y),
                renderer);
        widen(plot.getDomainAxis());
        widen(plot.getRangeAxis());
        return plot;
    }

    /** A logarithmic axis is labelled at whole powers, and needs two of them to show its scale. */
    private static void widen(ValueAxis axis) {
        if (axis instanceof LogAxis log) {
            double low = log.calculateLog(log.getLowerBound());
            double high = log.calculateLog(log.getUpperBound());
            if (Math.floor(high) - Math.ceil(low) < 1) {
                log.setRange(log.calculateValue(Math.floor(low) - 0.02), log.calculateValue(Math.ceil(high) + 0.02));
            }
        }
    }

    private static Plot barPlot(String x, String y, Map<String, Map<String, Double>> bars) {
        DefaultCategoryDataset data = new DefaultCategoryDataset();
        bars.forEach((bar, parts) -> parts.forEach((part, size) -> data.addValue(size, part, bar)));
        StackedBarRenderer renderer = new StackedBarRenderer();
        renderer.setBarPainter(new StandardBarPainter());
        renderer.setShadowVisible(false);
        for (int index = 0; index < data.getRowCount(); index++) {
            renderer.setSeriesPaint(index, colour(index));
        }
        CategoryAxis names = new CategoryAxis(x);
        names.setMaximumCategoryLabelLines(3);
        return new CategoryPlot(data, names, linearAxis(y), renderer);
    }

    private static NumberAxis linearAxis(String label) {
        NumberAxis axis = new NumberAxis(label);
        axis.setStandardTickUnits(NumberAxis.createStandardTickUnits(Locale.ROOT));
        return axis;
    }

    private static ValueAxis logAxis(Axis given) {
        LogAxis axis = new LogAxis(given.label());
        axis.setBase(given.base());
        axis.setTickUnit(new NumberTickUnit(1, new DecimalFormat("0", DecimalFormatSymbols.getInstance(Locale.ROOT))));
        if (given.base() != 10) {
            axis.setNumberFormatOverride(new DecimalFormat("0.###", DecimalFormatSymbols.getInstance(Locale.ROOT)));
        }
        return axis;
    }

    private static Color colour(int index) {
        return new Color(COLOURS[index % COLOURS.length]);
    }
}
