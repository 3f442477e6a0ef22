package scene

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
)

// Floats is bulk data. In JSON it is base64 of little-endian float64s, which
// costs a tenth of decimal digits to write and read. A plain array is read too.
type Floats []float64

const floatBytes = 8

// MarshalText packs f.
func (f Floats) MarshalText() ([]byte, error) {
	raw := make([]byte, 0, floatBytes*len(f))
	for _, x := range f {
		raw = binary.LittleEndian.AppendUint64(raw, math.Float64bits(x))
	}
	return base64.StdEncoding.AppendEncode(nil, raw), nil
}

// UnmarshalJSON reads either form.
func (f *Floats) UnmarshalJSON(data []byte) error {
	if len(data) < 2 || data[0] != '"' {
		return json.Unmarshal(data, (*[]float64)(f))
	}
	raw, err := base64.StdEncoding.AppendDecode(nil, data[1:len(data)-1])
	if err != nil || len(raw)%floatBytes != 0 {
		return errors.New("the coordinates of a picture are not packed numbers")
	}
	*f = make(Floats, len(raw)/floatBytes)
	for i := range *f {
		(*f)[i] = math.Float64frombits(binary.LittleEndian.Uint64(raw[floatBytes*i:]))
	}
	return nil
}
