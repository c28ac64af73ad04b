package org.mcptt.client.demo;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.capture.Packet;
import org.mcptt.client.capture.Packet.Kind;

/**
 * Draws a ladder diagram of the packets that two or three clients sent and received. The server is drawn to the right
 * of the first client. Packets are captured before sending and after receiving, so the rows are in causal order.
 */
final class LadderDiagram {
    static final int WIDTH = 100;

    private static final int MARGIN = 9;
    /** The number of columns between the second client and the third. */
    private static final int THIRD_CLIENT_OFFSET = 8;

    /** Represents one packet, or a series of repeated packets. */
    private static final class Row {
        final String client;
        final Packet first;
        final String label;
        int count = 1;

        Row(String client, Packet first, String label) {
            this.client = client;
            this.first = first;
            this.label = label;
        }
    }

    private final List<Row> rows = new ArrayList<>();
    private final List<String> clients;
    private final String hub;
    private final int span;
    private @Nullable Instant start;

    LadderDiagram(List<String> clients) {
        this(clients, "server");
    }

    /** Creates a diagram in which every packet is to or from {@code hub}. */
    LadderDiagram(List<String> clients, String hub) {
        this.hub = hub;
        this.clients = clients;
        this.span = clients.size() == 2 ? 42 : 39;
    }

    synchronized void add(String client, Packet packet) {
        PacketLabels.of(packet).filter(any -> !client.equals(hub)).ifPresent(label -> {
            Row row = new Row(client, packet, label);
            repeated(row).ifPresentOrElse(earlier -> earlier.count++, () -> rows.add(row));
        });
    }

    /**
     * Finds an earlier row that this one repeats. RTP and floor messages match by label, back to the client's last
     * floor message. Signalling matches only if the octets are identical.
     */
    private Optional<Row> repeated(Row row) {
        for (int i = rows.size() - 1; i >= 0; i--) {
            Row earlier = rows.get(i);
            if (!earlier.client.equals(row.client)) {
                continue;
            }
            boolean signalling = row.first.kind() != Kind.FLOOR && row.first.kind() != Kind.RTP;
            boolean same = signalling
                    ? Arrays.equals(earlier.first.octets(), row.first.octets())
                    : earlier.label.equals(row.label);
            if (same && earlier.first.sent() == row.first.sent()) {
                return Optional.of(earlier);
            }
            // MONP has no sequence numbers, so identical octets after another message are not a retransmission.
            boolean movedOn = row.first.kind() == Kind.MONP
                    ? earlier.first.sent() == row.first.sent()
                    : !signalling && earlier.first.kind() == Kind.FLOOR;
            if (movedOn) {
                break;
            }
        }
        return Optional.empty();
    }

    synchronized void clear() {
        rows.clear();
    }

    /** Returns a header and the rows added since the previous call, as ASCII lines, and clears the rows. */
    synchronized List<String> take() {
        StringBuilder names = new StringBuilder("     s" + " ".repeat(WIDTH - 6));
        Stream.concat(Stream.of(hub), clients.stream())
                .forEach(name -> put(names, columnOf(name) - name.length() / 2, name));
        List<String> lines = new ArrayList<>(List.of(names.toString().stripTrailing()));
        rows.forEach(row -> lines.add(draw(row)));
        rows.clear();
        return lines;
    }

    /** Returns whether the client has received a packet with this label since the last {@link #take}. */
    synchronized boolean hasReached(String client, String label) {
        return rows.stream().anyMatch(row -> row.client.equals(client) && !row.first.sent() && row.label.equals(label));
    }

    private int columnOf(String name) {
        int index = clients.indexOf(name);
        return MARGIN + (index == 0 ? 0 : index < 0 ? span + 1 : 2 * (span + 1) + (index - 1) * THIRD_CLIENT_OFFSET);
    }

    private String draw(Row row) {
        start = requireNonNullElse(start, row.first.time());
        StringBuilder line = new StringBuilder(" ".repeat(WIDTH));
        put(
                line,
                0,
                String.format(
                        Locale.ROOT,
                        "%7.3f",
                        Duration.between(start, row.first.time()).toMillis() / 1000.0));
        Stream.concat(Stream.of(hub), clients.stream()).forEach(name -> put(line, columnOf(name), "|"));
        int left = Math.min(columnOf(row.client), columnOf(hub)) + 1;
        int right = Math.max(columnOf(row.client), columnOf(hub)) - 1;
        String stroke = row.first.kind() == Kind.FLOOR ? "." : row.first.kind() == Kind.RTP ? "=" : "-";
        put(line, left, stroke.repeat(right - left + 1));
        String count = row.count == 1 ? "" : " x" + row.count;
        String label = row.label.replaceAll("[^ -~]", "?");
        String text = " " + label.substring(0, Math.min(label.length(), span - 4 - count.length())) + count + " ";
        put(line, left + (span - text.length()) / 2, text);
        boolean rightwards = row.first.sent() == (columnOf(row.client) < columnOf(hub));
        put(line, rightwards ? right : left, rightwards ? ">" : "<");
        return line.toString().stripTrailing();
    }

    private static void put(StringBuilder line, int at, String text) {
        line.replace(at, at + text.length(), text);
    }
}
