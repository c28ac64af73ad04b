package org.mcptt.bench;

import java.util.LinkedHashMap;
import java.util.Map;

/** Draws bar charts as SVG. Each bar shows a median and its range. */
final class Plot {
    private static final int WIDTH = 720;
    private static final int LABELS = 70;
    private static final int MAX_BAR_WIDTH = 480;
    private static final int LINE = 20;

    private final Map<String, Map<String, Sample>> panels = new LinkedHashMap<>();
    private Map<String, Sample> latest = new LinkedHashMap<>();

    void panel(String title) {
        latest = new LinkedHashMap<>();
        panels.put(title, latest);
    }

    void bar(String name, Sample sample) {
        latest.put(name, sample);
    }

    String svg() {
        StringBuilder marks = new StringBuilder();
        int y = 0;
        for (Map.Entry<String, Map<String, Sample>> panel : panels.entrySet()) {
            y += LINE + 8;
            marks.append("<text x='10' y='%d' font-weight='bold'>%s</text>\n".formatted(y, panel.getKey()));
            double scale = MAX_BAR_WIDTH
                    / panel.getValue().values().stream()
                            .mapToDouble(Sample::max)
                            .max()
                            .orElseThrow();
            for (Map.Entry<String, Sample> bar : panel.getValue().entrySet()) {
                y += LINE;
                marks.append(bar(y, bar.getKey(), bar.getValue(), scale));
            }
        }
        return """
                <svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='13'>
                <rect width='100%%' height='100%%' fill='white'/>
                %s</svg>
                """.formatted(WIDTH, y + LINE, marks);
    }

    private static String bar(int y, String name, Sample sample, double scale) {
        long end = LABELS + Math.round(sample.max() * scale);
        return "<text x='10' y='%d'>%s</text>".formatted(y, name)
                + "<rect x='%d' y='%d' width='%d' height='14' fill='%s'/>"
                        .formatted(
                                LABELS,
                                y - 12,
                                Math.round(sample.median() * scale),
                                name.equals("mcptt") ? "#2a7fd4" : "#aab2bb")
                + "<path d='M%d %dH%d' stroke='black'/>"
                        .formatted(LABELS + Math.round(sample.min() * scale), y - 5, end)
                + "<text x='%d' y='%d'>%s</text>\n".formatted(end + 6, y, sample);
    }
}
