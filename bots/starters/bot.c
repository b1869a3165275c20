// A first Snakepit bot. It plays on stdin and stdout.
//
// cc -O2 bot.c -o bot && snakepit play exec:./bot

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// 0, 0 is the top left, and y grows downward.
typedef struct {
  int x, y;
} Cell;

typedef enum { UP, DOWN, LEFT, RIGHT } Move;

typedef struct {
  int player, score, length;
  int moves_left;  // Until it must eat, or -1 while no clock runs.
  Move heading;
  Cell* body;  // The head comes first.
} Snake;

typedef struct {
  Cell at;
  int value;
} Food;

typedef struct {
  int tick, deadline_ms, width, height;
  int snake_count, food_count, hazard_count, wall_count;
  Snake* you;  // One of the snakes.
  Snake* snakes;
  Food* food;
  Cell* hazards;
  Cell* walls;
} Turn;

static const Cell STEPS[] = {{0, -1}, {0, 1}, {-1, 0}, {1, 0}};

static bool is_free(const Turn* turn, Cell cell) {
  for (int s = 0; s < turn->snake_count; s++) {
    const Snake* snake = &turn->snakes[s];
    for (int i = 0; i < snake->length; i++) {
      if (snake->body[i].x == cell.x && snake->body[i].y == cell.y) return false;
    }
  }
  for (int i = 0; i < turn->wall_count; i++) {
    if (turn->walls[i].x == cell.x && turn->walls[i].y == cell.y) return false;
  }
  return cell.x >= 0 && cell.y >= 0 && cell.x < turn->width && cell.y < turn->height;
}

// Edit this. It takes the free cell nearest to the food. Print to stderr to debug.
static Move choose_move(const Turn* turn) {
  Cell head = turn->you->body[0];
  Cell goal = turn->food_count > 0 ? turn->food[0].at : turn->you->body[turn->you->length - 1];
  Move best = UP;
  int best_distance = INT_MAX;
  for (Move move = UP; move <= RIGHT; move++) {
    Cell next = {head.x + STEPS[move].x, head.y + STEPS[move].y};
    int distance = abs(next.x - goal.x) + abs(next.y - goal.y);
    if (is_free(turn, next) && distance < best_distance) {
      best = move;
      best_distance = distance;
    }
  }
  return best;
}

// The rest reads turns and writes moves. You need not change it.
// A JSON value is a pointer to its first character in the line.

static const char* const MOVE_NAMES[] = {"up", "down", "left", "right"};

static const char* skip_gap(const char* json) {
  return json + strspn(json, " \t\r,:");
}

static const char* first_item(const char* json) {
  return skip_gap(json + 1);
}

static bool is_item(const char* json) {
  return *json != ']' && *json != '}' && *json != '\0';
}

static const char* next_item(const char* json) {
  if (*json == '[' || *json == '{') {
    for (json = first_item(json); is_item(json);) json = next_item(json);
  } else if (*json == '"') {
    for (json++; *json != '"' && *json != '\0'; json++) json += json[0] == '\\' && json[1] != '\0';
  } else {
    return skip_gap(json + strcspn(json, ",]}"));
  }
  return *json == '\0' ? json : skip_gap(json + 1);
}

static bool is_text(const char* json, const char* text) {
  size_t length = strlen(text);
  return *json == '"' && strncmp(json + 1, text, length) == 0 && json[length + 1] == '"';
}

static const char* field(const char* object, const char* name) {
  for (const char* key = first_item(object); is_item(key); key = next_item(next_item(key))) {
    if (is_text(key, name)) return next_item(key);
  }
  return "null";
}

static int number(const char* object, const char* name) {
  const char* json = field(object, name);
  return *json == 'n' ? -1 : atoi(json);
}

static void* resize(void* memory, size_t size) {
  memory = realloc(memory, size + 1);
  if (memory == NULL) {
    fputs("out of memory\n", stderr);
    exit(1);
  }
  return memory;
}

// Counts the items of a list, and makes room for them.
static void* room_for(const char* list, size_t item_size, int* count) {
  *count = 0;
  for (const char* item = first_item(list); is_item(item); item = next_item(item)) ++*count;
  return resize(NULL, *count * item_size);
}

static Cell read_cell(const char* json) {
  Cell cell = {atoi(first_item(json)), atoi(next_item(first_item(json)))};
  return cell;
}

static Cell* read_cells(const char* list, int* count) {
  Cell* cells = room_for(list, sizeof(Cell), count);
  const char* item = first_item(list);
  for (int i = 0; i < *count; i++, item = next_item(item)) cells[i] = read_cell(item);
  return cells;
}

static Snake read_snake(const char* json) {
  Snake snake = {.player = number(json, "player"),
                 .score = number(json, "score"),
                 .moves_left = number(json, "moves_left")};
  for (Move move = UP; move <= RIGHT; move++) {
    if (is_text(field(json, "heading"), MOVE_NAMES[move])) snake.heading = move;
  }
  snake.body = read_cells(field(json, "body"), &snake.length);
  return snake;
}

static Turn read_turn(const char* json) {
  Turn turn = {.tick = number(json, "tick"),
               .deadline_ms = number(json, "deadline_ms"),
               .width = number(json, "width"),
               .height = number(json, "height")};
  int you = number(json, "you");
  turn.snakes = room_for(field(json, "snakes"), sizeof(Snake), &turn.snake_count);
  const char* item = first_item(field(json, "snakes"));
  for (int i = 0; i < turn.snake_count; i++, item = next_item(item)) {
    turn.snakes[i] = read_snake(item);
    if (turn.snakes[i].player == you) turn.you = &turn.snakes[i];
  }
  turn.food = room_for(field(json, "food"), sizeof(Food), &turn.food_count);
  item = first_item(field(json, "food"));
  for (int i = 0; i < turn.food_count; i++, item = next_item(item)) {
    turn.food[i].at = read_cell(field(item, "at"));
    turn.food[i].value = number(item, "value");
  }
  turn.hazards = read_cells(field(json, "hazards"), &turn.hazard_count);
  const char* walls = field(json, "walls");
  turn.walls = read_cells(*walls == '[' ? walls : "[]", &turn.wall_count);
  return turn;
}

static void answer(const char* message) {
  if (!is_text(field(message, "type"), "turn")) return;
  Turn turn = read_turn(message);
  Move move = choose_move(&turn);
  printf("{\"type\":\"move\",\"tick\":%d,\"move\":\"%s\"}\n", turn.tick, MOVE_NAMES[move]);
  fflush(stdout);
  for (int i = 0; i < turn.snake_count; i++) free(turn.snakes[i].body);
  free(turn.snakes);
  free(turn.food);
  free(turn.hazards);
  free(turn.walls);
}

int main(void) {
  char* line = NULL;
  size_t length = 0, room = 0;
  for (int letter; (letter = getchar()) != EOF;) {
    if (length == room) line = resize(line, room = 2 * room + 4096);
    if (letter != '\n') {
      line[length++] = (char)letter;
    } else if (length > 0) {
      line[length] = '\0';
      answer(line);
      length = 0;
    }
  }
  free(line);
  return 0;
}
