package org.mcptt.client.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.mcptt.input.Location;

/** Tracks the resources that a command has opened, and closes them in reverse order. */
final class Resources {
    /** Opens a file as a resource. */
    interface Opener<T> {
        T open(Path file) throws IOException;
    }

    private final StandardStreams streams;
    private final Deque<Map.Entry<String, AutoCloseable>> open = new ArrayDeque<>();
    private volatile boolean incomplete;

    Resources(StandardStreams streams) {
        this.streams = streams;
    }

    /** Throws {@link InputException} if the file cannot be written. */
    <T extends AutoCloseable> T open(Path file, Opener<T> opener) {
        try {
            return track(file.toString(), opener.open(file));
        } catch (IOException e) {
            throw new Location(file.toString(), 0).error("cannot write: " + causeOf(e));
        }
    }

    synchronized <T extends AutoCloseable> T track(String name, T resource) {
        open.push(Map.entry(name, resource));
        return resource;
    }

    synchronized void closeAll() {
        while (!open.isEmpty()) {
            Map.Entry<String, AutoCloseable> resource = open.pop();
            try {
                resource.getValue().close();
            } catch (Exception e) {
                streams.printError(resource.getKey() + " is incomplete: " + causeOf(e));
                incomplete = true;
            }
        }
    }

    boolean allClosedCleanly() {
        return !incomplete;
    }

    static String causeOf(Exception failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such folder";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof FileAlreadyExistsException exists) {
            return exists.getFile() + " exists";
        }
        return String.valueOf(
                failure instanceof FileSystemException system ? system.getReason() : failure.getMessage());
    }
}
