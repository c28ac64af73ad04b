package org.mcptt.server.wire;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Forwards TCP connections to a server from a free port of its address, and can cut them. */
final class TcpForwarder implements AutoCloseable {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final ServerSocket listener;

    TcpForwarder(InetSocketAddress server) throws IOException {
        listener = new ServerSocket(0, 5, server.getAddress());
        var unused = threads.submit(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket onward = new Socket(server.getAddress(), server.getPort());
                sockets.addAll(List.of(client, onward));
                copy(client, onward);
                copy(onward, client);
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    /** Closes the present connections. New ones are still forwarded. */
    void cut() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    private void copy(Socket from, Socket to) {
        var unused = threads.submit(() -> from.getInputStream().transferTo(to.getOutputStream()));
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cut();
        threads.shutdownNow();
    }
}
