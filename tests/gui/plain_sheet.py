"""What the grid's commands should do, worked out on plain lists and with none of our code."""


class PlainSheet:
    """Each row is its cells, and then whether it is left out. `rows` and `columns` are ranges."""

    def __init__(self, names, rows):
        self.names, self.rows = list(names), [list(row) for row in rows]

    def __eq__(self, other):
        return (self.names, self.rows) == (other.names, other.rows)

    def __repr__(self):
        return f"{self.names} {self.rows}"

    def blank_row(self):
        return [*[None] * len(self.names), False]

    def cells(self, rows, columns):
        return [[self.rows[row][column] for column in columns] for row in rows]

    def put(self, top, left, block):
        for row, cells in enumerate(block, top):
            while len(self.rows) <= row:
                self.rows.append(self.blank_row())
            self.rows[row][left : left + len(cells)] = cells

    def clear(self, rows, columns):
        self.put(rows[0], columns[0], [[None] * len(columns)] * len(rows))

    def fill_down(self, rows, columns):
        source = rows[0] if len(rows) > 1 else rows[0] - 1
        for column in columns if source >= 0 else ():
            first = self.rows[source][column]
            counts_on = self.names[column] == "year" and first is not None
            for row in range(source, rows.stop):
                self.rows[row][column] = first + row - source if counts_on else first

    def leave_out(self, rows, columns):
        were_all_out = all(self.rows[row][-1] for row in rows)
        for row in rows:
            self.rows[row][-1] = not were_all_out

    def insert_rows(self, rows, columns):
        self.rows[rows[0] : rows[0]] = [self.blank_row() for _ in rows]

    def delete_rows(self, rows, columns):
        del self.rows[rows.start : rows.stop]

    def add_column(self, position, name):
        self.names.insert(position, name)
        for row in self.rows:
            row.insert(position, None)

    def delete_column(self, position):
        for one in (self.names, *self.rows):
            del one[position]
