package org.mcptt.client.demo;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.Packet.Kind;

/**
 * Draws what two clients sent and received, with the server between them. A tap sees a packet before it leaves and after it
 * arrives, so the order of {@link #add} never puts an effect before its cause.
 */
final class Ladder {
    static final int WIDTH = 100;
    private static final int MARGIN = 9;
    private static final int SPAN = 42;

    enum Side {
        LEFT,
        RIGHT
    }

    /** One packet, or a run of them that say the same. */
    private static final class Row {
        final Side side;
        final Packet first;
        final String label;
        int count = 1;

        Row(Side side, Packet first, String label) {
            this.side = side;
            this.first = first;
            this.label = label;
        }
    }

    private final List<Row> rows = new ArrayList<>();
    private @Nullable Instant start;

    synchronized void add(Side side, Packet packet) {
        Labels.of(packet).ifPresent(label -> {
            Row row = new Row(side, packet, label);
            repeated(row).ifPresentOrElse(earlier -> earlier.count++, () -> rows.add(row));
        });
    }

    /** Speech and floor messages repeat until that client's floor changes. A SIP repeat has the same octets. */
    private Optional<Row> repeated(Row row) {
        for (int i = rows.size() - 1; i >= 0; i--) {
            Row earlier = rows.get(i);
            if (earlier.side != row.side) {
                continue;
            }
            boolean same = row.first.kind() == Kind.SIP
                    ? Arrays.equals(earlier.first.octets(), row.first.octets())
                    : earlier.label.equals(row.label);
            if (same && earlier.first.sent() == row.first.sent()) {
                return Optional.of(earlier);
            }
            if (row.first.kind() != Kind.SIP && earlier.first.kind() == Kind.FLOOR) {
                break;
            }
        }
        return Optional.empty();
    }

    /** The rows since the last time, in plain ASCII, under the three names. */
    synchronized List<String> take(String left, String right) {
        List<String> lines = new ArrayList<>();
        StringBuilder names = new StringBuilder("     s" + " ".repeat(WIDTH - 6));
        List<String> columns = List.of(left, "server", right);
        for (int i = 0; i < columns.size(); i++) {
            int at = MARGIN + i * (SPAN + 1) - columns.get(i).length() / 2 + (i == 0 ? 1 : 0);
            names.replace(at, at + columns.get(i).length(), columns.get(i));
        }
        lines.add(names.toString().stripTrailing());
        rows.forEach(row -> lines.add(draw(row)));
        rows.clear();
        return lines;
    }

    private String draw(Row row) {
        start = requireNonNullElse(start, row.first.time());
        String time = String.format(
                Locale.ROOT,
                "%7.3f  ",
                Duration.between(start, row.first.time()).toMillis() / 1000.0);
        String blank = " ".repeat(SPAN);
        return time + "|" + (row.side == Side.LEFT ? arrow(row) + "|" + blank : blank + "|" + arrow(row)) + "|";
    }

    private static String arrow(Row row) {
        String line = row.first.kind() == Kind.SIP ? "-" : row.first.kind() == Kind.RTP ? "=" : ".";
        String count = row.count == 1 ? "" : " x" + row.count;
        String label = row.label.replaceAll("[^ -~]", "?");
        String text = " " + label.substring(0, Math.min(label.length(), SPAN - 6 - count.length())) + count + " ";
        int fill = SPAN - 2 - text.length();
        String shaft = line.repeat(fill / 2) + text + line.repeat(fill - fill / 2);
        boolean rightwards = row.first.sent() == (row.side == Side.LEFT);
        return rightwards ? line + shaft + ">" : "<" + shaft + line;
    }
}
