package org.mcptt.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.util.UUID;
import javax.net.ssl.SSLSocket;

/** Sends and receives SIP as text on a TCP or TLS connection. */
final class TextStream implements AutoCloseable {
    private final Socket socket;

    TextStream(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout((int) Tools.TIMEOUT.toMillis());
    }

    /** Adds Via, Max-Forwards and Content-Length, and returns the first response other than 100. */
    String request(String method, String uri, String headers, String body) throws IOException {
        String transport = socket instanceof SSLSocket ? "TLS" : "TCP";
        String here = socket.getLocalAddress().getHostAddress() + ":" + socket.getLocalPort();
        send(
                method + " " + uri + " SIP/2.0\nVia: SIP/2.0/" + transport + " " + here + ";branch=z9hG4bK"
                        + UUID.randomUUID() + "\nMax-Forwards: 70\n"
                        + headers.replace("HERE", here + ";transport=" + transport),
                body);
        String response;
        do {
            response = next();
        } while (response.startsWith("SIP/2.0 100") || !response.startsWith("SIP/2.0"));
        return response;
    }

    void send(String head, String body) throws IOException {
        socket.getOutputStream().write(TextCore.message(head, body));
    }

    String next() throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n") < 0) {
            int octet = socket.getInputStream().read();
            if (octet < 0) {
                throw new EOFException("closed after: " + head);
            }
            head.append((char) octet);
        }
        int length = Integer.parseInt(TextCore.find(head.toString(), "^Content-Length: *(\\d+)"));
        return head + new String(socket.getInputStream().readNBytes(length), UTF_8);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
