package org.mcptt.client.capture;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mcptt.sip.capture.Pcap;

/**
 * Writes packets to a pcap file for Wireshark. Several clients may share one writer. SIP over TCP or TLS is written as
 * clear-text UDP, with one message per datagram.
 *
 * <p>Internal: this type is not part of the client's API.
 */
public final class PcapWriter implements Consumer<Packet>, AutoCloseable {
    private final OutputStream out;
    private @Nullable IOException failure;

    public PcapWriter(Path file) throws IOException {
        out = Files.newOutputStream(file);
        write(Pcap.header());
    }

    /** Writes a packet. A write error is thrown later, by {@link #close}. */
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
