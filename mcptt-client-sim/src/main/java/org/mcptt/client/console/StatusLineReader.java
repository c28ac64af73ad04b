package org.mcptt.client.console;

import java.util.HashMap;
import java.util.List;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.Status;

/** Extends JLine's line reader with a status line that any thread can update. */
final class StatusLineReader extends LineReaderImpl {
    StatusLineReader(Terminal screen) {
        super(screen, screen.getName(), new HashMap<>());
    }

    /**
     * Updates the status under the reader's lock, because the reader redraws it after every key and {@link Status} is
     * not thread-safe.
     */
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
