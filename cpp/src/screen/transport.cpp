#include "screen/blocks.hpp"

namespace tsdep::detail {
namespace {

Archive walked(Archive archive, const PreparedBlock& block) {
  std::string version = TSDEP_VERSION;
  archive(version);
  require(version == TSDEP_VERSION, "a block prepared by tsdep ", version, " reached tsdep ",
          TSDEP_VERSION, "; install the same version on every worker");
  archive(const_cast<PreparedBlock&>(block));  // only a reader changes what it walks
  return archive;
}

}  // namespace

std::string to_bytes(const PreparedBlock& block) {
  return walked(Archive::writer(), block).take_bytes();
}

std::size_t byte_size(const PreparedBlock& block) {
  return walked(Archive::counter(), block).size();
}

PreparedBlock block_from_bytes(std::string_view bytes) {
  PreparedBlock block;
  walked(Archive::reader(bytes), block);
  return block;
}

}  // namespace tsdep::detail
