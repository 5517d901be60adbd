"""What the formats of rows and columns share: finding what each column is for, reading rows, and laying them out."""
