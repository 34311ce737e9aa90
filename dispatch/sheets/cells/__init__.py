"""One cell as a value. Each reader takes the cell and its column's `Style`, and raises `BadCell`."""
