#include "cluster/storage/hdf5.hpp"

#include <algorithm>
#include <cstdlib>

namespace bfkl::h5 {
namespace {

/// The innermost entry of the error stack. Of a failed system call, only the system's words.
std::string last_reason() {
  std::string reason = "unknown error in HDF5";
  const H5E_walk2_t keep_first = [](unsigned depth, const H5E_error2_t* entry, void* text) -> herr_t {
    if (depth == 0 && entry->desc) *static_cast<std::string*>(text) = entry->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &reason);
  constexpr std::string_view label = "error message = '";
  if (const std::size_t found = reason.find(label); found != std::string::npos) {
    reason.erase(0, found + label.size());
    return reason.substr(0, reason.find('\''));
  }
  return reason.substr(0, reason.find('\n'));
}

Handle text_type(std::size_t bytes) {
  Handle text(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(text, bytes));
  check(H5Tset_cset(text, H5T_CSET_UTF8));
  return text;
}

Handle make_type(Type type) {
  if (type == Type::real) return Handle(H5Tcopy(H5T_NATIVE_DOUBLE));
  if (type == Type::integer) return Handle(H5Tcopy(H5T_NATIVE_INT64));
  if (type == Type::unsigned_integer) return Handle(H5Tcopy(H5T_NATIVE_UINT64));
  if (type == Type::boolean) {
    // h5py reads this enumeration as NumPy's bool.
    Handle boolean(H5Tenum_create(H5T_NATIVE_INT8));
    for (const std::int8_t value : {std::int8_t{0}, std::int8_t{1}}) {
      check(H5Tenum_insert(boolean, value ? "TRUE" : "FALSE", &value));
    }
    return boolean;
  }
  return text_type(H5T_VARIABLE);
}

/// Time stamps would make equal results differ.
Handle timeless(hid_t property_class) {
  Handle properties(H5Pcreate(property_class));
  check(H5Pset_obj_track_times(properties, false));
  return properties;
}

Handle space_of(hsize_t rows) {
  return Handle(H5Screate_simple(1, &rows, nullptr));
}

Handle select_rows(hid_t dataset, hsize_t first, hsize_t count) {
  Handle space(H5Dget_space(dataset));
  if (H5Sget_simple_extent_ndims(space) != 1) throw Error("a column has the wrong shape");
  check(H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &count, nullptr));
  return space;
}

void write_scalar_attribute(hid_t object, const char* name, Type type, const void* value) {
  const Handle stored = make_type(type);
  const Handle attribute(
      H5Acreate2(object, name, stored, Handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute, stored, value));
}

/// A damaged header may claim more rows than memory holds.
std::uint64_t bounded_rows(hid_t dataset, std::size_t row_bytes) {
  hsize_t file_bytes = 0;
  check(H5Fget_filesize(Handle(H5Iget_file_id(dataset)), &file_bytes));
  const std::uint64_t rows = row_count(dataset);
  if (row_bytes == 0 || rows > file_bytes / row_bytes) throw Error("a column is longer than the file");
  return rows;
}

Handle create_unfilled(hid_t file, const Column& column, hid_t type, hid_t space) {
  const Handle properties = timeless(H5P_DATASET_CREATE);
  check(H5Pset_alloc_time(properties, H5D_ALLOC_TIME_EARLY));
  check(H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER));
  Handle dataset(H5Dcreate2(file, column.path.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT));
  write_attribute(dataset, "units", column.units);
  write_attribute(dataset, "description", column.description);
  return dataset;
}

}  // namespace

void start() {
  // Files are never changed once they have their name, and many cluster file systems have no flock.
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);
  // HDF5 1.14 refuses independent writes wherever ROMIO would like MPI_File_sync after each, as on NFS. No
  // rank reads a file here before all have closed and synced it, so that is not needed.
  setenv("HDF5_DO_MPI_FILE_SYNC", "FALSE", 0);
  // HDF5's own clean-up crashes on a file whose closing has failed, as on a full disk. Opening the library
  // before MPI keeps that clean-up out of MPI_Finalize too.
  H5dont_atexit();
  H5open();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

void check(std::int64_t status) {
  if (status < 0) throw Error(last_reason());
}

Handle create_file(const Path& path) {
  return Handle(H5Fcreate(path.c_str(), H5F_ACC_EXCL, timeless(H5P_FILE_CREATE), H5P_DEFAULT));
}

Handle open_file(const Path& path, bool writable, hid_t access) {
  return Handle(H5Fopen(path.c_str(), writable ? H5F_ACC_RDWR : H5F_ACC_RDONLY, access));
}

void create_group(hid_t file, const char* name) {
  Handle(H5Gcreate2(file, name, H5P_DEFAULT, timeless(H5P_GROUP_CREATE), H5P_DEFAULT)).close();
}

Handle create_dataset(hid_t file, const Column& column, std::uint64_t rows) {
  return create_unfilled(file, column, make_type(column.type), space_of(rows));
}

Handle open_dataset(hid_t file, const std::string& path) {
  return Handle(H5Dopen2(file, path.c_str(), H5P_DEFAULT));
}

std::uint64_t row_count(hid_t dataset) {
  const hssize_t count = H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset)));
  check(count);
  return static_cast<std::uint64_t>(count);
}

void write_rows(hid_t dataset, Type type, std::uint64_t first, std::uint64_t count, const void* values) {
  if (count == 0) return;
  check(H5Dwrite(dataset, make_type(type), space_of(count), select_rows(dataset, first, count), H5P_DEFAULT,
                 values));
}

void read_rows(hid_t dataset, Type type, std::uint64_t first, std::uint64_t count, void* values) {
  if (count == 0) return;
  check(H5Dread(dataset, make_type(type), space_of(count), select_rows(dataset, first, count), H5P_DEFAULT,
                values));
}

// HDF5 keeps texts of variable length in a heap, where one flipped bit can make it crash or loop for ever.
Handle write_texts(hid_t file, const Column& column, const std::vector<std::string_view>& texts,
                   bool scalar) {
  std::size_t width = 1;
  for (const std::string_view text : texts) width = std::max(width, text.size());
  const Handle type = text_type(width);
  check(H5Tset_strpad(type, H5T_STR_NULLPAD));
  std::string cells(width * texts.size(), '\0');
  for (std::size_t row = 0; row < texts.size(); ++row) texts[row].copy(&cells[width * row], width);
  Handle dataset =
      create_unfilled(file, column, type, scalar ? Handle(H5Screate(H5S_SCALAR)) : space_of(texts.size()));
  check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, cells.data()));
  return dataset;
}

std::vector<std::string> read_texts(hid_t dataset) {
  const Handle type(H5Dget_type(dataset));
  std::vector<std::string> texts;
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> pointers(bounded_rows(dataset, sizeof(char*)));
    check(H5Dread(dataset, make_type(Type::text), H5S_ALL, H5S_ALL, H5P_DEFAULT, pointers.data()));
    for (char* text : pointers) {
      texts.emplace_back(text ? text : "");
      H5free_memory(text);
    }
    return texts;
  }
  const std::string cells = read_bytes(dataset);
  const std::size_t width = H5Tget_size(type);
  for (std::size_t at = 0; at < cells.size(); at += width) {
    const std::string_view cell = std::string_view(cells).substr(at, width);
    texts.emplace_back(cell.substr(0, cell.find_last_not_of('\0') + 1));
  }
  return texts;
}

std::string read_bytes(hid_t dataset) {
  const Handle type(H5Dget_type(dataset));
  if (H5Tget_class(type) == H5T_VLEN) throw Error("a column has the wrong type");
  std::string bytes(bounded_rows(dataset, H5Tget_size(type)) * H5Tget_size(type), '\0');
  check(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()));
  return bytes;
}

bool holds_text(hid_t dataset) {
  return H5Tget_class(Handle(H5Dget_type(dataset))) == H5T_STRING;
}

std::vector<std::string> names_in(hid_t file, const char* group) {
  std::vector<std::string> names;
  const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  check(H5Literate_by_name(file, group, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names, H5P_DEFAULT));
  return names;
}

bool has_member(hid_t file, const std::string& path) {
  return H5Lexists(file, path.c_str(), H5P_DEFAULT) > 0;
}

bool has_attribute(hid_t object, const char* name) {
  return H5Aexists(object, name) > 0;
}

void write_attribute(hid_t object, const char* name, const std::string& text) {
  const char* pointer = text.c_str();
  write_scalar_attribute(object, name, Type::text, &pointer);
}

void write_attribute(hid_t object, const char* name, std::int64_t number) {
  write_scalar_attribute(object, name, Type::integer, &number);
}

std::int64_t integer_attribute(hid_t object, const char* name) {
  const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1)
    throw Error(std::string("the attribute '") + name + "' is not a single value");
  std::int64_t number = 0;
  check(H5Aread(attribute, H5T_NATIVE_INT64, &number));
  return number;
}

}  // namespace bfkl::h5
