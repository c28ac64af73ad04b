package org.mcptt.client.capture;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.capture.Pcap;

/**
 * Writes packets for Wireshark. Several clients may share one. SIP that went over TCP or TLS is written as UDP too, in
 * clear, with one message a datagram.
 */
public final class PcapWriter implements Consumer<Packet>, AutoCloseable {
    private final OutputStream out;
    private @Nullable IOException failure;

    public PcapWriter(Path file) throws IOException {
        out = Files.newOutputStream(file);
        write(Pcap.header());
    }

    /** A failure is kept for {@link #close}. */
    @Override
    public void accept(Packet packet) {
        write(Pcap.record(packet.time(), packet.source(), packet.destination(), packet.octets()));
    }

    private synchronized void write(byte[] record) {
        try {
            out.write(record);
        } catch (IOException e) {
            failure = e;
        }
    }

    @Override
    public synchronized void close() throws IOException {
        out.close();
        if (failure != null) {
            throw failure;
        }
    }
}
