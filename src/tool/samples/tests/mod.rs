mod binary;
mod damage;
mod dumps;
mod hardware;
mod packets;
mod support;
mod tables;
