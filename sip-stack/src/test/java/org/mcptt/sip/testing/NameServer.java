package org.mcptt.sip.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import org.mcptt.sip.transport.Addresses;

/** A DNS server on loopback, written from RFC 1035 without Netty. It compresses names, as real ones do. */
public final class NameServer implements AutoCloseable {
    public static final int TTL_SECONDS = 7;

    private static final int HEADER_LENGTH = 12;
    private static final int CNAME = 5;

    /** @param data writes the record's data, given the name in the question */
    private record Entry(String name, int type, BiConsumer<ByteBuffer, String> data) {}

    /** The name in each query so far. */
    public final List<String> queries = new CopyOnWriteArrayList<>();

    private final List<Entry> zone = new CopyOnWriteArrayList<>();
    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private volatile boolean failing;

    public NameServer() throws IOException {
        Thread thread = new Thread(this::serve, "name-server");
        thread.setDaemon(true);
        thread.start();
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) socket.getLocalSocketAddress();
    }

    public void address(String name, String literal) {
        byte[] octets = Addresses.parse(literal).getAddress();
        zone.add(new Entry(name, octets.length == 4 ? 1 : 28, (out, asked) -> out.put(octets)));
    }

    public void cname(String name, String target) {
        zone.add(new Entry(name, CNAME, (out, asked) -> putName(out, target, asked)));
    }

    public void srv(String name, int priority, int weight, int port, String target) {
        zone.add(new Entry(name, 33, (out, asked) -> {
            out.putShort((short) priority).putShort((short) weight).putShort((short) port);
            putName(out, target, asked);
        }));
    }

    public void naptr(String name, int order, String service, String replacement) {
        zone.add(new Entry(name, 35, (out, asked) -> {
            out.putShort((short) order).putShort((short) 50);
            List.of("s", service, "").forEach(text -> putText(out, text));
            putName(out, replacement, asked);
        }));
    }

    /** Answers every query with SERVFAIL from now on. */
    public void fail() {
        failing = true;
    }

    private void serve() {
        try {
            while (true) {
                DatagramPacket query = new DatagramPacket(new byte[512], 512);
                socket.receive(query);
                ByteBuffer answer = answer(ByteBuffer.wrap(query.getData()));
                socket.send(new DatagramPacket(answer.array(), answer.position(), query.getSocketAddress()));
            }
        } catch (IOException closed) {
            // The test has ended.
        }
    }

    private ByteBuffer answer(ByteBuffer query) {
        StringJoiner labels = new StringJoiner(".");
        query.position(HEADER_LENGTH);
        for (int length = query.get(); length > 0; length = query.get()) {
            byte[] label = new byte[length];
            query.get(label);
            labels.add(new String(label, US_ASCII));
        }
        String name = labels.toString();
        int type = query.getShort();
        queries.add(name);
        List<Entry> known = failing
                ? List.of()
                : zone.stream().filter(entry -> entry.name().equals(name)).toList();
        List<Entry> records = known.stream()
                .filter(entry -> entry.type() == type || entry.type() == CNAME)
                .toList();
        ByteBuffer out = ByteBuffer.allocate(4096).put(query.slice(0, query.position() + 2));
        out.putShort(2, (short) (0x8580 | (failing ? 2 : known.isEmpty() ? 3 : 0)));
        out.putShort(6, (short) records.size()).putInt(8, 0);
        for (Entry record : records) {
            putName(out, name, name);
            out.putShort((short) record.type()).putShort((short) 1).putInt(TTL_SECONDS);
            int start = out.putShort((short) 0).position();
            record.data().accept(out, name);
            out.putShort(start - 2, (short) (out.position() - start));
        }
        return out;
    }

    /** Writes a name, with a pointer into the question for the end that the two share. */
    private static void putName(ByteBuffer out, String name, String asked) {
        if (name.isEmpty()) {
            out.put((byte) 0);
        } else if (("." + asked).endsWith("." + name)) {
            out.putShort((short) (0xC000 | (HEADER_LENGTH + asked.length() - name.length())));
        } else {
            String[] parts = name.split("\\.", 2);
            putText(out, parts[0]);
            putName(out, parts.length == 1 ? "" : parts[1], asked);
        }
    }

    private static void putText(ByteBuffer out, String text) {
        out.put((byte) text.length()).put(text.getBytes(US_ASCII));
    }

    @Override
    public void close() {
        socket.close();
    }
}
