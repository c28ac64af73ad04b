package org.mcptt.client.console;

import java.util.HashMap;
import java.util.List;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.Status;

/** A line reader whose status line any thread may change. */
final class StatusLineReader extends LineReaderImpl {
    StatusLineReader(Terminal screen) {
        super(screen, screen.getName(), new HashMap<>());
    }

    /** Under the reader's lock: it redraws the status after every key, and {@link Status} is not thread-safe. */
    void showStatus(List<AttributedString> lines) {
        lock.lock();
        try {
            Status status = Status.getStatus(terminal, !lines.isEmpty());
            if (status != null) {
                status.update(lines);
            }
        } finally {
            lock.unlock();
        }
    }
}
