package bnb

// Techniques lists the techniques one by one.
func Techniques() (all []Technique) {
	for technique := Technique(1); technique != 0; technique <<= 1 {
		if technique&implemented != 0 {
			all = append(all, technique)
		}
	}
	return all
}
