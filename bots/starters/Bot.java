// A first Snakepit bot. It plays on stdin and stdout.
//
// javac Bot.java && snakepit play "exec:java Bot"

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

public class Bot {
  /** 0, 0 is the top left, and y grows downward. */
  record Cell(int x, int y) {
    Cell step(Move move) {
      return switch (move) {
        case UP -> new Cell(x, y - 1);
        case DOWN -> new Cell(x, y + 1);
        case LEFT -> new Cell(x - 1, y);
        case RIGHT -> new Cell(x + 1, y);
      };
    }
  }

  enum Move { UP, DOWN, LEFT, RIGHT }

  /** The head comes first. It must eat within movesLeft, which is -1 while no clock runs. */
  record Snake(int player, List<Cell> body, Move heading, int score, int movesLeft) {}

  record Food(Cell at, int value) {}

  /** You are one of the snakes. */
  record Turn(int tick, int deadlineMs, int width, int height, Snake you, List<Snake> snakes,
      List<Food> food, List<Cell> hazards, List<Cell> walls) {
    boolean isFree(Cell cell) {
      if (walls.contains(cell)) return false;
      for (Snake snake : snakes) {
        if (snake.body().contains(cell)) return false;
      }
      return cell.x() >= 0 && cell.y() >= 0 && cell.x() < width && cell.y() < height;
    }
  }

  /** Edit this. It takes the free cell nearest to the food. Print to System.err to debug. */
  static Move chooseMove(Turn turn) {
    List<Cell> body = turn.you().body();
    Cell goal = turn.food().isEmpty() ? body.get(body.size() - 1) : turn.food().get(0).at();
    Move best = Move.UP;
    int bestDistance = Integer.MAX_VALUE;
    for (Move move : Move.values()) {
      Cell next = body.get(0).step(move);
      int distance = Math.abs(next.x() - goal.x()) + Math.abs(next.y() - goal.y());
      if (turn.isFree(next) && distance < bestDistance) {
        best = move;
        bestDistance = distance;
      }
    }
    return best;
  }

  // The rest reads turns and writes moves. You need not change it.

  public static void main(String[] arguments) throws IOException {
    var input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = input.readLine()) != null; ) {
      Object message = new JsonReader(line).read();
      if (!"turn".equals(field(message, "type"))) continue;
      Turn turn = readTurn(message);
      String move = chooseMove(turn).name().toLowerCase(Locale.ROOT);
      System.out.println(
          "{\"type\":\"move\",\"tick\":" + turn.tick() + ",\"move\":\"" + move + "\"}");
    }
  }

  static Turn readTurn(Object json) {
    List<Snake> snakes = list(json, "snakes", Bot::readSnake);
    Snake you = snakes.stream().filter(s -> s.player() == number(json, "you")).findAny().get();
    List<Food> food =
        list(json, "food", f -> new Food(readCell(field(f, "at")), number(f, "value")));
    return new Turn(number(json, "tick"), number(json, "deadline_ms"), number(json, "width"),
        number(json, "height"), you, snakes, food, list(json, "hazards", Bot::readCell),
        list(json, "walls", Bot::readCell));
  }

  static Snake readSnake(Object json) {
    Move heading = Move.valueOf(((String) field(json, "heading")).toUpperCase(Locale.ROOT));
    return new Snake(number(json, "player"), list(json, "body", Bot::readCell), heading,
        number(json, "score"), number(json, "moves_left"));
  }

  static Cell readCell(Object json) {
    List<?> pair = (List<?>) json;
    return new Cell(Integer.parseInt((String) pair.get(0)), Integer.parseInt((String) pair.get(1)));
  }

  static Object field(Object json, String name) {
    return ((Map<?, ?>) json).get(name);
  }

  static int number(Object json, String name) {
    String text = (String) field(json, name);
    return text.equals("null") ? -1 : Integer.parseInt(text);
  }

  static <T> List<T> list(Object json, String name, Function<Object, T> read) {
    List<T> items = new ArrayList<>();
    if (field(json, name) == null) return items;
    for (Object item : (List<?>) field(json, name)) items.add(read.apply(item));
    return items;
  }

  /** Gives a Map for an object, a List for an array, and a String, as written, for the rest. */
  static class JsonReader {
    private final String text;
    private int at = 0;

    JsonReader(String text) {
      this.text = text;
    }

    Object read() {
      if (take('{')) {
        Map<Object, Object> object = new HashMap<>();
        while (!take('}')) object.put(read(), read());
        return object;
      }
      if (take('[')) {
        List<Object> array = new ArrayList<>();
        while (!take(']')) array.add(read());
        return array;
      }
      int start = at;
      if (take('"')) {
        while (text.charAt(at) != '"') at += text.charAt(at) == '\\' ? 2 : 1;
        return text.substring(start + 1, at++);
      }
      while (" ,]}".indexOf(text.charAt(at)) < 0) at++;
      return text.substring(start, at);
    }

    private boolean take(char mark) {
      while (" \t,:".indexOf(text.charAt(at)) >= 0) at++;
      if (text.charAt(at) != mark) return false;
      at++;
      return true;
    }
  }
}
