package org.mcptt.server.admin;

/** An operator's request that cannot be carried out. The admin API responds with its status and its reason. */
public final class AdminException extends RuntimeException {
    private final HttpStatus status;

    public AdminException(HttpStatus status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }

    public static AdminException badRequest(String reason) {
        return new AdminException(HttpStatus.BAD_REQUEST, reason);
    }

    public static AdminException notFound(String reason) {
        return new AdminException(HttpStatus.NOT_FOUND, reason);
    }

    public HttpStatus status() {
        return status;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
