package org.stillwave.storage;

import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Puts what storage clients throw into words for the user. */
public final class Causes {
  private static final int LONGEST = 600;

  private Causes() {}

  /** One line, with no stack trace and no credential. */
  public static String describe(Throwable error) {
    String line = Secrets.hide(message(error)).strip().lines().findFirst().orElse("");
    return line.length() <= LONGEST ? line : line.substring(0, LONGEST) + "...";
  }

  private static String message(Throwable error) {
    if (error instanceof FileSystemException onFile && onFile.getReason() == null) {
      if (error instanceof AccessDeniedException) {
        return "permission denied for " + onFile.getFile();
      }
      if (error instanceof NoSuchFileException) {
        return onFile.getFile() + " is not there";
      }
    }
    if (error instanceof UnknownHostException) {
      return "unknown host " + error.getMessage();
    }
    String message = error.getMessage();
    return message == null || message.isBlank() ? error.getClass().getSimpleName() : message;
  }
}
